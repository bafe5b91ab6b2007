// The entry of the server's bundle: loading it starts the server.
import { createConnection } from 'vscode-languageserver/node';
import { limitCompiler, limitHeap } from '../workspace/v8-settings';
import { serve } from './server';

const SEMI_SPACE_MEBIBYTES = 8;

limitHeap(SEMI_SPACE_MEBIBYTES);
limitCompiler();
serve(process.argv.includes('--node-ipc') ? createConnection() : createConnection(process.stdin, process.stdout));
