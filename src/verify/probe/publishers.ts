// What a trial build must not run, because its effects reach beyond the copy.

export const PUBLISHERS = (
  'aws s3cmd s3-deploy gsutil gcloud az azcopy rclone scp sftp ssh lftp ftp kubectl helm heroku fly flyctl firebase ' +
  'netlify vercel now surge wrangler serverless sls gh gh-pages ngh push-dir git-directory-deploy semantic-release ' +
  'release-it standard-version np sentry-cli bugsnag-source-maps datadog-ci chromatic codecov coveralls'
).split(' ');

const PUBLISHING_ARGUMENTS: Record<string, RegExp> = {
  git: /(^| )push( |$)/,
  docker: /^(?!version)/,
  'docker-compose': /^/,
  rsync: /(^| )[\w.@$-]{2,}:/,
  curl: /(^| )(-[TdF]|--(upload-file|data|form)\S*|(-X|--request) ?(POST|PUT|PATCH|DELETE))( |$)/i,
};

const PUBLISHING_WORD = /(^|[:._/\\-])(deploy|publish|upload)([:._-]|$)/i;

/** For a script's name, a task's, or a program's. */
export const soundsLikePublishing = (name: string): boolean => PUBLISHING_WORD.test(name);

const TAKES_A_TASK =
  /^(npm|npm-cli|yarn|pnpm|bun|lerna|changeset|gulp|grunt|make|vsce|node|ts-node|tsx|babel-node|sh|bash|python3?)$/;

export function publishes(program: string, args: string[]): boolean {
  if (PUBLISHERS.includes(program) || soundsLikePublishing(program)) return true;
  if (TAKES_A_TASK.test(program)) {
    const task = args.find((arg) => !/^(-|run$|run-script$)/.test(arg)) ?? '';
    return soundsLikePublishing(task.replace(/^.*[\\/]/, ''));
  }
  return Object.keys(PUBLISHING_ARGUMENTS).includes(program) && PUBLISHING_ARGUMENTS[program]!.test(args.join(' '));
}

/** Plugins that upload, run commands of their own, or open a server or a window. */
export const isIntrusivePlugin = (name: string): boolean =>
  /webpack|plugin/.test(name) &&
  /(^|[@/-])(sentry|rollbar|bugsnag|honeybadger|s3|oss|cos|qiniu|s?ftp|ssh|scp|deploy|upload|publish|browser-sync|open-browser|livereload|shell|notifier|dashboard|plugin-serve|start-server|nodemon)([/-]|$)/.test(
    name,
  );
