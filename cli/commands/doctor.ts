import { readFileSync } from 'node:fs';
import { isIP } from 'node:net';
import { Command, InvalidArgumentError } from 'commander';
import { normaliseOrigin } from '../../common/settings';
import { describe, findingsIn } from '../doctor/report';
import { readPassword } from './password';

const EXAMPLES = `
Without a login it checks TLS, the gateway's clock, and CORS for each --origin. With an admin's it also checks every
listed origin, the cookie, the address that you are seen from, each sibling, mail and the inner clocks. The admin's other
sessions go on. The exit status is 1 if there is a finding.

Examples:
  techcup doctor https://api.techcup.example.edu --origin https://techcup.example.edu
  techcup doctor https://api.techcup.example.edu --email ana@example.edu --json < password.txt`;

interface Flags {
  email?: string;
  origin?: string[];
  clientAddress?: string;
  connectTo?: string;
  ca?: string;
  json?: boolean;
}

function invalid(advice: string): never {
  throw new InvalidArgumentError(advice);
}

const anOrigin = (text: string) => normaliseOrigin(text) ?? invalid('Write it like https://host, with no path.');
const anAddress = (text: string) => (isIP(text) ? text : invalid('Write an IP address.'));
const aHost = (text: string) => (normaliseOrigin(`http://${text}`) ? text : invalid('Write host or host:port.'));

function textOf(file: string): string {
  try {
    return readFileSync(file, 'utf8');
  } catch (error) {
    return invalid((error as Error).message);
  }
}

export function doctorCommand(): Command {
  return new Command('doctor')
    .description('Check a running deployment from outside, as a browser would, and say what to change.')
    .argument('<url>', 'where browsers reach the gateway', anOrigin)
    .option('--email <email>', "an admin's; the password is asked for, or read from standard input")
    .option('--origin <origin...>', "a frontend's origin", (text, others?: string[]) => [
      ...(others ?? []),
      anOrigin(text),
    ])
    .option('--client-address <ip>', "this machine's address as the deployment should see it, behind NAT", anAddress)
    .option('--connect-to <host[:port]>', 'where to connect, in place of what DNS says', aHost)
    .option('--ca <file>', 'the certificate of a private CA', textOf)
    .option('--json', 'print the results as JSON')
    .addHelpText('after', EXAMPLES)
    .action(async (url: string, { email, origin: origins = [], clientAddress, connectTo, ca, json }: Flags) => {
      const credentials = email === undefined ? undefined : { email, password: await readPassword(email) };
      const { examine } = await import('../doctor/examine.js');
      const results = await examine({
        site: { url: new URL(url), connectTo, ca },
        origins,
        credentials,
        clientAddress,
      });
      const findings = findingsIn(results).length;
      console.log(json ? JSON.stringify({ url, findings, results }, null, 2) : describe(results));
      if (findings > 0) process.exitCode = 1;
    });
}
