// The entry of the server's bundle: loading it starts the server.
import { createConnection } from 'vscode-languageserver/node';
import { limitHeap } from '../workspace/heap';
import { serve } from './server';

limitHeap();
serve(process.argv.includes('--node-ipc') ? createConnection() : createConnection(process.stdin, process.stdout));
