import { z } from 'zod';
import { runProgram, stopRequested } from '../../common/program';
import { serve } from '../../common/server';
import { port, readSettings, serviceSettings } from '../../common/settings';
import { standIn } from './stand-in';

const schema = z.object({ SERVICE_NAME: z.string(), HOST: serviceSettings.HOST, PORT: port });

// A stand-in as a process of its own, for trying the gateway on a cluster that has no siblings.
runProgram('stand-in', async () => {
  const settings = readSettings(schema, process.env);
  const server = await serve(standIn(settings.SERVICE_NAME), { host: settings.HOST, port: settings.PORT });
  await stopRequested();
  await server.close();
});
