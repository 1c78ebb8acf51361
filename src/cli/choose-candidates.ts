import type { Candidate } from '../edit/requests/candidates.js';
import { candidateJson, formatCandidate } from '../report/candidates.js';
import { codeFrame } from '../report/errors.js';
import { placeOf as jsonPlaceOf, shownPlace } from '../rules/labels.js';
import { printable } from '../report/text.js';
import { locationOf } from '../source/syntax.js';
import { say, stderrColors } from './output.js';
import { shellWord, tick } from './tick.js';

export async function chooseCandidates(candidates: Candidate[]): Promise<Candidate[]> {
  for (const candidate of candidates) {
    say(
      `${formatCandidate(candidate, stderrColors)}\n${codeFrame(candidate.at.file.text, locationOf(candidate.at), stderrColors)}\n`,
    );
  }
  const lineOf = (candidate: Candidate): string => shownPlace(jsonPlaceOf(candidate.from ?? candidate.at));
  const placeOf = (candidate: Candidate): string =>
    candidates.some((other) => other !== candidate && lineOf(other) === lineOf(candidate))
      ? `${lineOf(candidate)}:${locationOf(candidate.from ?? candidate.at).column}`
      : lineOf(candidate);
  const chosen = await tick('Which should change?', candidates, (candidate) =>
    printable(`${placeOf(candidate)}  ${candidateJson(candidate).summary}`),
  );
  const flags =
    chosen.length === candidates.length
      ? '--all'
      : chosen.map((candidate) => `--at ${shellWord(placeOf(candidate))}`).join(' ');
  if (chosen.length > 0) say(printable(`To give the same answer again, add: ${flags}`));
  return chosen;
}
