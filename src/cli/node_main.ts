// The npm package's command. `scripts/build_package.ts` puts `node_host.ts` in the place of Deno's.

import "../../main.ts";
