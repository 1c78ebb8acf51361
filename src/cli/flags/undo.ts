export interface UndoFlags {
  force?: boolean;
  dryRun?: boolean;
  json?: boolean;
}
