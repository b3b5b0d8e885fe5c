// Made from package.json by `npm run generate`.
export const VERSION = '1.1.0';
