export type LockStatement = never;
export type LockingModel = object;
