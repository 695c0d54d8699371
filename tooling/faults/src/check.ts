/** One row of the report. */
export interface Check {
  claim: string;
  found: string;
  holds: boolean;
}

export const count = (amount: number) => amount.toLocaleString('en');

export function toMarkdown(checks: Check[]): string {
  const rows = checks.map(
    ({ claim, found, holds }) => `| ${claim} | ${found} | ${holds ? 'holds' : '**FAILS**'} |`,
  );
  return ['| check | found | result |', '| --- | --- | --- |', ...rows].join('\n');
}

/** Progress goes to standard error, so that standard output is the table alone. */
export const note = (text: string) =>
  console.error(`${process.uptime().toFixed(0).padStart(4)} s  ${text}`);
