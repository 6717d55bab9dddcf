export const cacheKeys = { scenario: {}, scheduler: {}, platform: {}, task: {}, statement: {} };
