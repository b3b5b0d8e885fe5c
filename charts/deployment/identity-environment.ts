import { z } from 'zod';
import { featureSettings, tuningSettings } from '../../common/identity-settings';

const DECLARED = { ...tuningSettings, ...featureSettings };

/** A value as identity holds it, or as it would stand in the environment. */
type Written<Name extends keyof typeof DECLARED> =
  Readonly<z.output<(typeof DECLARED)[Name]>> | z.input<(typeof DECLARED)[Name]>;

/** Gives the variable's text, once identity's own rule has accepted it. */
function checkedBy(rule: z.ZodType) {
  return z
    .union([z.string(), z.number(), z.array(z.string())], 'must be text, a number or a list')
    .transform(String)
    .superRefine((text, context) => {
      const mistake = rule.safeParse(text).error?.issues[0];
      if (mistake) context.addIssue(mistake.message);
    })
    .optional();
}

const shape = Object.fromEntries(Object.entries(DECLARED).map(([name, rule]) => [name, checkedBy(rule)]));

/** A closed list, so that no secret can reach the manifests this way. docs/settings.md has the meanings and defaults. */
export const identityEnvironment = z.strictObject(
  shape as unknown as { [Name in keyof typeof DECLARED]: z.ZodOptional<z.ZodType<string, Written<Name>>> },
);
