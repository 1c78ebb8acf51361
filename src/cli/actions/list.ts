import { catalogue } from '../../../transforms/index.js';
import { formatTransforms, listTransforms } from '../../report/transform-list.js';
import { print, printJson, stdoutColors } from '../output.js';

export function list({ json }: { json?: boolean }): void {
  const listed = listTransforms(catalogue.transforms);
  if (json) printJson({ transforms: listed });
  else print(formatTransforms(listed, stdoutColors));
}
