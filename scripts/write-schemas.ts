import { writeFileSync } from 'node:fs';
import { jsonSchemas } from './json-schemas.js';

for (const [path, text] of jsonSchemas()) writeFileSync(path, text);
