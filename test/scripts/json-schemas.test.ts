import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { jsonSchemas } from '../../scripts/json-schemas.js';

test.each(jsonSchemas())('%s is what `npm run schemas` writes', (path, text) => {
  expect(readFileSync(path, 'utf8')).toBe(text);
});
