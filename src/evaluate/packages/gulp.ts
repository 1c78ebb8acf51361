// gulp runs a task only once the whole gulpfile has loaded, so a task may read what is defined further down.
import { type External, unknown } from '../../values/value.js';
import type { Builtin } from '../native.js';

const TAKING_TASKS = ['task', 'series', 'parallel', 'watch'];

const later: Builtin = (_, _args, { at }) => unknown('gulp makes it', at);

export const GULP: Record<string, Builtin> = Object.fromEntries(TAKING_TASKS.map((name) => [name, later]));

export const takesTasks = ({ request, call }: External): boolean =>
  request === 'gulp' && TAKING_TASKS.includes(call?.callee.path.join() ?? '');
