import { dateFunctions } from './dates.js';
import type { MappingFunction } from './definition.js';
import { listFunctions } from './lists.js';
import { logicFunctions } from './logic.js';
import { numberFunctions } from './numbers.js';
import { textFunctions } from './text.js';

export const mappingFunctions: readonly MappingFunction[] = [
  ...logicFunctions,
  ...numberFunctions,
  ...dateFunctions,
  ...listFunctions,
  ...textFunctions,
];
