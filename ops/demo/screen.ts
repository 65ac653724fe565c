import { isAbsolute, join, relative } from 'node:path';
import { styleText } from 'node:util';

export interface Tour {
  workspaceDir: string;
  sampleFile: string;
  sample: Buffer;
  ordersUrl: string;
  adminUrl: string;
  answer: string;
}

const WIDTH = 100;

const styled = (style: Parameters<typeof styleText>[0], text: string): string =>
  process.stdout.isTTY && process.stdout.hasColors() ? styleText(style, text) : text;
const indented = (lines: string[]): string => lines.map((line) => `  ${line}`).join('\n');

/** What a newcomer sees first: the order, what became of it, and what to try. */
export function firstScreen({ workspaceDir, sampleFile, sample, ordersUrl, adminUrl, answer }: Tour): string {
  const inWorkspace = (path: string): string => shortPath(join(workspaceDir, path));
  const command = (line: string): string => `  ${styled('cyan', line)}`;
  // The sample declares ISO 8859-1, as most EDIFACT does.
  const segments = sample.toString('latin1').trim().split(/\r?\n/);
  return `
${styled('bold', 'A partner sent this EDIFACT order')} (${shortPath(sampleFile)}):

${styled('dim', indented(filled(segments)))}

${styled('bold', 'Creel answered')}, as ${inWorkspace('profiles/orders.yaml')} maps it:

${styled('green', indented(laidOut(answer)))}

${styled('bold', 'Your turn.')} In another terminal, post it and get the answer:

${command(`curl --data-binary @${shortPath(sampleFile)} ${ordersUrl}`)}

Or drop it into the inbox, and find the result in ${inWorkspace('out')}/:

${command(`cp ${shortPath(sampleFile)} ${inWorkspace('inbox')}/`)}

Creel is serving ${shortPath(workspaceDir)}; its health is at ${adminUrl}/readyz. Ctrl-C stops it.
`;
}

function shortPath(path: string): string {
  const short = relative(process.cwd(), path);
  return short.startsWith('..') || isAbsolute(short) ? path : short;
}

/** As many segments on each line as fit. */
function filled(segments: string[]): string[] {
  const lines: string[] = [];
  for (const segment of segments) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + segment.length < WIDTH) lines[lines.length - 1] = last + segment;
    else lines.push(segment);
  }
  return lines;
}

/** Breaks one line of JSON around the items of its lists. It is not parsed, since that would round its numbers. */
function laidOut(json: string): string[] {
  const breaks: Record<string, string> = { '[{': '[\n  {', '},{': '},\n  {', '}]': '}\n]' };
  return json
    .trim()
    .replace(/"(?:[^"\\]|\\.)*"|\[\{|\},\{|\}\]/g, (token) => breaks[token] ?? token)
    .split('\n');
}
