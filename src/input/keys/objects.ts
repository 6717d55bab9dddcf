export const objectKeys = { scenario: {}, scheduler: {}, platform: {}, task: {}, statement: {} };
