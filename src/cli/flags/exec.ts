import type { CompileFlags } from './compile.js';

export interface ExecFlags extends CompileFlags {
  compile?: boolean;
  dryRun?: boolean;
}
