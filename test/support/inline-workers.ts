import { remote } from '../../solver/contract/parallel.ts';
import { ServiceHost } from '../../solver/runtime/service-host.ts';

/** Workers on the test's own thread. With `delays`, their answers come back in another order. */
export function inlineWorkers(size = 1, delays = []) {
  const hosts = Array.from({ length: size }, () => new ServiceHost());
  return {
    size,
    service: ({ name }, worker) =>
      remote(async (method, args) => {
        if (delays[worker]) await new Promise((resolve) => setTimeout(resolve, delays[worker]));
        return hosts[worker].call({ service: name, method, args });
      }),
  };
}
