/** What `--to` takes besides a major of webpack. Each has its record in transforms/targets. */
export const TARGET_NAMES = ['rspack', 'turbopack'] as const;
export type TargetName = (typeof TARGET_NAMES)[number];

export const TO_VALUES = [2, 3, 4, 5, ...TARGET_NAMES] as const;
