/** The release, as in package.json. Stored files record it. */
export const VERSION: string = '0.1.0';
