import { ConfigError, type ConfigIssue } from '../../../schemas/config-error.js';
import { FaultError, quote } from '../../../schemas/fault.js';
import { readTags } from './read-tags.js';
import { type Element, readElements } from './rule-elements.js';
import type { Rules } from './rules.js';
import { type Report, Section } from './section.js';

const ROOT = 'PDFPreParser';
const SETTINGS = [
  'Name',
  'LineFrom',
  'LineTo',
  'IgnoreEmptyLines',
  'FixValue',
  'Replace',
  'WithFormData',
  'OnlyFormData',
  'Tag',
];
const LAST_CODE_POINT = 0x10ffff;

/** The profile of that name in a rule file. Its mistakes are thrown as one {@link ConfigError}, each with its line. */
export function readRules(bytes: Buffer, file: string, name: string): Rules {
  const issues: (ConfigIssue & { line: number })[] = [];
  const report = ({ line }: { line: number }, message: string, hint?: string): void => {
    issues.push({ path: [], line, message: `${file}:${line}: ${message}`, hint });
  };
  try {
    const profile = findProfile(readElements(bytes), name, report);
    const rules = profile && readProfile(new Section(profile, SETTINGS, report), name);
    if (rules && issues.length === 0) return rules;
  } catch (error) {
    if (!(error instanceof FaultError)) throw error;
    const { code, message, place } = error.fault;
    const hint = code.endsWith('encoding') ? 'name the file’s true encoding in its XML declaration' : undefined;
    report({ line: place.line ?? 1 }, message, hint);
  }
  throw new ConfigError(issues.sort((one, other) => one.line - other.line));
}

function findProfile(root: Element, name: string, report: Report): Element | undefined {
  if (root.name !== ROOT) {
    report(root, `the root element is ${quote(root.name)}, not ${ROOT}`);
    return undefined;
  }
  const nameOf = ({ children }: Element): string => children.find((child) => child.name === 'Name')?.text.trim() ?? '';
  const profiles = new Section(root, ['Profile'], report).all('Profile');
  const [first, second] = profiles.filter((profile) => nameOf(profile) === name);
  if (second) report(second, `a second Profile is named ${quote(name)}`);
  if (first === undefined) {
    const names = profiles.map((profile) => quote(nameOf(profile))).join(', ') || 'none';
    const hint = 'set its Name, or pick one with the option `profile`';
    report(root, `no Profile is named ${quote(name)}; the file has ${names}`, hint);
  }
  return first;
}

function readProfile(profile: Section, name: string): Rules {
  const { element, report } = profile;
  const onlyFormData = profile.flag('OnlyFormData') ?? false;
  const withFormData = (profile.flag('WithFormData') ?? false) || onlyFormData;
  const tags = readTags(profile.all('Tag'), report);
  if (!withFormData) profile.require('Tag');
  if (!onlyFormData && tags.length > 0) profile.require('LineFrom', 'LineTo');

  const lineFrom = Math.max(1, profile.integer('LineFrom', 0) ?? 1);
  const lineTo = profile.integer('LineTo', 0) ?? Infinity;
  if (!onlyFormData && lineTo < lineFrom) report(profile.one('LineTo') ?? element, 'LineTo is before LineFrom');
  return {
    name,
    lineFrom,
    lineTo,
    ignoreEmptyLines: profile.flag('IgnoreEmptyLines') ?? true,
    fixValues: profile.all('FixValue').map((fix) => [profile.attribute(fix, 'Name'), fix.text.trim()]),
    replacements: profile.all('Replace').map((replace) => readReplace(new Section(replace, ['Old', 'New'], report))),
    withFormData,
    tags: onlyFormData ? [] : tags,
  };
}

function readReplace(replace: Section): [string, string] {
  replace.require('Old', 'New');
  const character = (name: string): string => String.fromCodePoint(replace.integer(name, 0, LAST_CODE_POINT) ?? 0);
  return [character('Old'), character('New')];
}
