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
  { key: 'a', value: 'all', name: 'Yes to this and all that follow' },
  { key: 'q', value: 'none', name: 'No to this and all that follow; keep those accepted so far' },
] as const;
type Answer = (typeof CHOICES)[number]['value'];

/** Shows each change and asks. One that several packages share is asked about once. */
export function createReviewer(): (finding: Finding, preview: FileChange[]) => Promise<boolean> {
  const prompt = createPromptModule({ output: process.stderr });
  const answers = new Map<string, boolean>();
  let standing: boolean | undefined;
  return async (finding, preview) => {
    const known = answers.get(identityOf(finding)) ?? standing;
    if (known !== undefined) return known;
    say(`\n${colors.cyan(printable(shownLocation(finding.location)))} ${colors.dim(`[${finding.id}]`)}`);
    say(printable(finding.message));
    say(colorDiff(readableDiff(preview, process.cwd()).replace(/^(diff --git|--- a\/).*\n/gm, ''), colors));
    const { answer } = await prompt<{ answer: Answer }>([
      { type: 'expand', name: 'answer', message: 'Make this change?', default: 'y', choices: [...CHOICES] },
    ]);
    const accepted = answer === 'yes' || answer === 'all';
    if (answer === 'all' || answer === 'none') standing = accepted;
    answers.set(identityOf(finding), accepted);
    return accepted;
  };
}
