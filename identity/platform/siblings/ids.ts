import { z } from 'zod';

/** An id in a sibling's JSON, as a number or in quotes, read as decimal text like our own. */
export const siblingId = z.union([z.int().nonnegative(), z.string().regex(/^\d{1,18}$/)]).transform(String);
