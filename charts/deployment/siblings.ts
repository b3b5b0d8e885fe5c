import { z } from 'zod';
import { origin } from '../../common/settings';
import { certificates, dnsLabel, wholeNumber } from './values';

export const sibling = z
  .strictObject({
    /** The name of its Kubernetes Service. Default: its name in routes.ts. */
    service: dnsLabel.optional(),
    /** The namespace of that Service. Default: ours. */
    namespace: dnsLabel.optional(),
    /** The port of that Service. Default: its port in routes.ts. */
    port: wholeNumber({ min: 1, max: 65535 }).optional(),
    /** In place of a Service: where it runs outside the cluster, such as `'https://teams.example.edu'`. */
    url: origin.optional(),
    /** The PEM text of the private CA behind an https `url`. Default: the public CAs. */
    ca: certificates.optional(),
  })
  .superRefine((given, context) => {
    const refuse = (key: string, message: string) => context.addIssue({ code: 'custom', path: [key], message });
    if (given.url && (given.service ?? given.namespace ?? given.port))
      refuse('url', 'must not be given together with service, namespace or port');
    if (given.ca && !given.url?.startsWith('https:')) refuse('ca', 'needs an https url');
  });

export type Sibling = z.output<typeof sibling>;
