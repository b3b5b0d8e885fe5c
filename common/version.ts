// A test keeps this equal to package.json, which lies at a different depth from the source and from dist/.
export const VERSION = '1.1.0';
