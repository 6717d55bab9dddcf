export type Server = object;
