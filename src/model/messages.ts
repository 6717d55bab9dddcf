export type MessageStatement = never;
export type MessageModel = object;
