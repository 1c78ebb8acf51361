import type { OperationName } from '../../edit/requests/request.js';
import type { DiscoveryFlags, WriteFlags } from '../options.js';
import type { Place, ScenarioFlags, SelectorFlags } from '../selector-options.js';

export interface EditFlags extends DiscoveryFlags, WriteFlags, Omit<SelectorFlags, 'at'>, ScenarioFlags {
  at?: Place[];
  before?: boolean;
  after?: boolean;
  all?: boolean;
  first?: boolean;
  hook?: boolean;
  import?: string[];
  deps?: boolean;
}

export const OPERANDS: Record<OperationName, ('KEY.PATH' | 'CODE')[]> = {
  'insert-rule': ['CODE'],
  'replace-rule': ['CODE'],
  'delete-rule': [],
  'split-rule': ['CODE'],
  'insert-use': ['CODE'],
  'replace-use': ['CODE'],
  'delete-use': [],
  'insert-plugin': ['CODE'],
  'replace-plugin': ['CODE'],
  'delete-plugin': [],
  'set-option': ['KEY.PATH', 'CODE'],
  'unset-option': ['KEY.PATH'],
  set: ['KEY.PATH', 'CODE'],
  unset: ['KEY.PATH'],
  append: ['KEY.PATH', 'CODE'],
  remove: ['KEY.PATH', 'CODE'],
};
