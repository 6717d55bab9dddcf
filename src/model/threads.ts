export type ThreadStatement = never;
export type ThreadModel = object;
