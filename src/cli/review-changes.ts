import { createPromptModule } from 'inquirer';
import { identityOf } from '../migrate/batch.js';
import type { Finding } from '../migrate/result.js';
import { colorDiff, printable, shownLocation } from '../report/text.js';
import { readableDiff } from '../source/diff.js';
import type { FileChange } from '../source/workspace.js';
import { say, stderrColors as colors } from './output.js';

const CHOICES = [
  { key: 'y', value: 'yes', name: 'Yes' },
  { key: 'n', value: 'no', name: 'No, leave it as it is' },
  { key: 'k', value: 'kind', name: 'Yes to all of this kind' },
  { key: 's', value: 'skip', name: 'No to all of this kind' },
  { key: 'a', value: 'all', name: 'Yes to this and all that follow' },
  { key: 'q', value: 'none', name: 'No to this and all that follow; keep those accepted so far' },
] as const;
type Answer = (typeof CHOICES)[number]['value'];

/**
 * Shows each change and asks. One that several packages share is asked about once.
 * `expected` are the changes of a run in which all are accepted.
 */
export function createReviewer(expected: Finding[]): (finding: Finding, preview: FileChange[]) => Promise<boolean> {
  const prompt = createPromptModule({ output: process.stderr });
  const answers = new Map<string, boolean>();
  const byKind = new Map<string, boolean>();
  const ids = [...new Map(expected.map((finding) => [identityOf(finding), finding.id])).values()];
  const met = new Map<string, string>();
  let standing: boolean | undefined;
  return async (finding, preview) => {
    const { id, location } = finding;
    met.set(identityOf(finding), id);
    const known = answers.get(identityOf(finding)) ?? byKind.get(id) ?? standing;
    if (known !== undefined) return known;
    const countIn = (list: string[]): number => list.filter((each) => each === id).length;
    const more = countIn(ids) - countIn([...met.values()]);
    const count = colors.bold(`${met.size} of ${Math.max(met.size, ids.length)}`);
    const kind = colors.dim(`[${id}]${more > 0 ? ` and ${more} more of this kind` : ''}`);
    say(`\n${count}  ${colors.cyan(printable(shownLocation(location)))} ${kind}`);
    const message = `Make this change?${more > 0 ? ' (k: all of this kind)' : ''}`;
    say(printable(finding.message));
    say(colorDiff(readableDiff(preview, process.cwd()).replace(/^(diff --git|--- a\/).*\n/gm, ''), colors));
    const { answer } = await prompt<{ answer: Answer }>([
      { type: 'expand', name: 'answer', message, default: 'y', choices: [...CHOICES] },
    ]);
    const accepted = answer === 'yes' || answer === 'all' || answer === 'kind';
    if (answer === 'kind' || answer === 'skip') byKind.set(id, accepted);
    if (answer === 'all' || answer === 'none') standing = accepted;
    answers.set(identityOf(finding), accepted);
    return accepted;
  };
}
