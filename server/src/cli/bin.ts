#!/usr/bin/env node
import path from 'node:path';
import { COMMANDS_BUNDLE, runBundle } from './code-cache';

/** For the build. */
export const makeCodeCache = runBundle(path.join(__dirname, COMMANDS_BUNDLE), require);
