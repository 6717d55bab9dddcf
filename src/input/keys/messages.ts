export const messageKeys = { scenario: {}, scheduler: {}, platform: {}, task: {}, statement: {} };
