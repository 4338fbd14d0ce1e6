import type { Check, Report } from '../../schemas/checks.js';
import { counted } from '../../src/wording.js';

const MARKS: Record<Check['status'], string> = {
  passed: 'ok',
  warning: 'warning',
  skipped: 'skipped',
  failed: 'FAILED',
};

function countOf(checks: readonly Check[], status: Check['status']): number {
  return checks.filter((check) => check.status === status).length;
}

/** A report for people. */
export function reportLines({ passed, files }: Report): string[] {
  const checks = files.flatMap((file) => file.checks);
  const counts = (['failed', 'warning', 'skipped'] as const).flatMap((status) => {
    const count = countOf(checks, status);
    return count === 0 ? [] : [status === 'warning' ? counted(count, 'warning') : `${count} ${status}`];
  });
  return [
    ...files.flatMap(({ file, checks: own }) => [
      file,
      ...own.flatMap(({ name, status, message, details = [] }) => [
        `  ${MARKS[status].padEnd(8)} ${name}: ${message}`,
        ...details.map((detail) => `${' '.repeat(13)}${detail}`),
      ]),
    ]),
    `${passed ? 'passed' : 'FAILED'}: ${[counted(checks.length, 'check'), ...counts].join(', ')}`,
  ];
}

/** XML has no way to write most control characters. */
function escaped(text: string): string {
  return text
    .replace(/(?!\n)[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' ')
    .replace(/[&<>"'\n]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function testCase(file: string, { name, status, message, details = [] }: Check): string {
  const [text, lines] = [message, details.join('\n')].map(escaped);
  const outcome = {
    passed: `<system-out>${text}</system-out>`,
    warning: `<system-out>warning: ${text}&#10;${lines}</system-out>`,
    skipped: `<skipped message="${text}"/>`,
    failed: `<failure message="${text}">${lines || text}</failure>`,
  };
  return `    <testcase classname="${escaped(file)}" name="${escaped(name)}">${outcome[status]}</testcase>`;
}

/** A report as JUnit XML: a suite for each file, and a case for each check. */
export function toJunit({ files }: Report): string {
  const counts = (checks: readonly Check[]): string =>
    `tests="${checks.length}" failures="${countOf(checks, 'failed')}" errors="0" skipped="${countOf(checks, 'skipped')}"`;
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites name="gridfold" ${counts(files.flatMap(({ checks }) => checks))}>`,
    ...files.flatMap(({ file, checks }) => [
      `  <testsuite name="${escaped(file)}" ${counts(checks)}>`,
      ...checks.map((check) => testCase(file, check)),
      '  </testsuite>',
    ]),
    '</testsuites>',
  ].join('\n');
}
