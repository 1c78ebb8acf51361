import { ChangeSet } from '../../edit/change-set.js';
import { mentionInChain, onlyHook, writeBuildTimeChange } from '../../edit/requests/in-hook.js';
import type { EditRequest } from '../../edit/requests/request.js';
import { shapeOf } from '../../edit/requests/shape.js';
import { ValueEditor } from '../../edit/value-editor.js';
import { selectRules } from '../../rules/select.js';
import { InputError } from '../../source/errors.js';
import type { SourceFile } from '../../source/source-file.js';
import { walk } from '../../source/syntax.js';
import type { Workspace } from '../../source/workspace.js';
import type { Config } from '../../values/config.js';
import type { EditFlags } from '../flags/edit.js';
import { hasSelector, selectorOf } from '../selector-options.js';

/**
 * Does what `--hook` adds to an edit. Returns a note when the change is complete, and nothing when the
 * ordinary edit is still to be made.
 */
export function editHook(
  request: EditRequest,
  flags: EditFlags,
  configs: Config[],
  workspace: Workspace,
): string | undefined {
  const config = onlyHook(configs);
  const selector = selectorOf({ ...flags, at: undefined });
  if (flags.at)
    throw new InputError("A host's own rule has no line to point to.", {
      next: 'Use --hook with --file, --loader or --name.',
    });
  if (!hasSelector(selector) && request.operation !== 'unset') return undefined;
  if (/^(append|remove)$/.test(request.operation) && selector.name === undefined)
    throw new InputError(`\`${request.operation}\` does not reach a host's own rules.`, {
      next: 'Use `set` or `set-option`.',
    });
  if (request.selects === 'use items' && selector.loader === undefined) {
    throw new InputError(`With --hook, \`${request.operation}\` needs to know which loader is meant.`, {
      next: 'Add --loader.',
    });
  }
  const change = new ValueEditor({ dropComments: true });
  const isNamed = selector.name !== undefined;
  const cwd = process.cwd();
  if (!isNamed) writeBuildTimeChange(change, config, request, selector);
  else if (selectRules([config], selector, { root: cwd, cwd, major: 5 }).matches.length === 0)
    mentionInChain(change, config, selector);
  const set = new ChangeSet();
  set.add(change);
  const isRepeat = !isNamed && set.render().every((after) => addsNothingNew(workspace.read(after.path), after));
  if (!isRepeat) set.commit(workspace);
  if (isNamed) return undefined;
  return `This code runs when ${config.host} builds, and changes nothing if no rule matches. \`webpack-codemod exec --dry-run\` prints the rules that it has.`;
}

function addsNothingNew(before: SourceFile | undefined, after: SourceFile): boolean {
  const statementsOf = (file: SourceFile | undefined): Set<string> => {
    const shapes = new Set<string>();
    if (file)
      walk(
        file.root,
        (node) => void (/^(ForOfStatement|UnaryExpression)$/.test(node.type) && shapes.add(shapeOf(node))),
      );
    return shapes;
  };
  const known = statementsOf(before);
  return [...statementsOf(after)].every((shape) => known.has(shape));
}
