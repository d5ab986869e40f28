#!/usr/bin/env node
import { runCommand } from '../cli/program';
import './host';

// The entry point of the command `treeloom`.

await runCommand();
