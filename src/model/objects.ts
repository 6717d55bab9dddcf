export type ObjectStatement = never;
export type SharedObject = object;
