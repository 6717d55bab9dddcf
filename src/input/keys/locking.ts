export const lockingKeys = { scenario: {}, scheduler: {}, platform: {}, task: {}, statement: {} };
