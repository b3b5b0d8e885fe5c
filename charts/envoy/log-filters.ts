// Conditions on a request, by which Envoy chooses its log lines and its own replies.
import { extension, type Message } from './proto';

export const all = (...filters: Message[]): Message => ({ and_filter: { filters } });

export const any = (...filters: Message[]): Message => ({ or_filter: { filters } });

export const flagged = (...flags: string[]): Message => ({ response_flag_filter: { flags } });

export const header = (matcher: Message): Message => ({ header_filter: { header: matcher } });

export const status = (op: 'EQ' | 'GE' | 'LE', code: number): Message => ({
  status_code_filter: { comparison: { op, value: { default_value: code, runtime_key: `techcup.status_${code}` } } },
});

/** In CEL, which costs more than the others: put it last. */
export const when = (expression: string): Message => ({
  extension_filter: extension(
    'envoy.access_loggers.extension_filters.cel',
    'access_loggers.filters.cel.v3.ExpressionFilter',
    { expression },
  ),
});
