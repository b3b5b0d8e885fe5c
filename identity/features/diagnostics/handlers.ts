import type { Context } from '../../core/context';
import type { components } from '../../http/api';
import type { Handlers } from '../../http/endpoints';
import { diagnose } from './diagnose';

export function diagnosticsHandlers(context: Context) {
  return {
    async diagnose({ request, response, caller, client: { address, requestId } }) {
      // Shown, never believed.
      const forwardedFor = request.get('x-forwarded-for')?.match(/[^\s,]+/g) ?? [];
      const inside = await diagnose(context, { adminId: caller.account.id, requestId });
      response.json({ address, forwardedFor, ...inside } satisfies components['schemas']['Diagnostics']);
    },
  } satisfies Partial<Handlers>;
}
