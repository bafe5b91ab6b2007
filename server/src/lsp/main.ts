// The entry of the server's bundle: loading it starts the server.
import { createConnection } from 'vscode-languageserver/node';
import { limitCompiler, limitHeap } from '../workspace/v8-settings';
import { serve } from './server';

// With less room to grow, full collections hold up more keystrokes. With 100%, 20 real files can pass 150 MB.
limitHeap({ semiSpaceMebibytes: 8, growthPercent: 50 });
limitCompiler();
serve(process.argv.includes('--node-ipc') ? createConnection() : createConnection(process.stdin, process.stdout));
