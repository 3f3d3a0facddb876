import { fileURLToPath } from 'node:url';
import fc from 'fast-check';

fc.configureGlobal({ seed: 20201015 });

// The command would keep its bytecode in the home folder.
process.env.XDG_CACHE_HOME = fileURLToPath(new URL('../../node_modules/.cache', import.meta.url));
