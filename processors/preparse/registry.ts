import type { Component } from '../../schemas/component.js';
import type { Preparser } from '../../schemas/processor.js';

export const preparsers: readonly Component<Preparser>[] = [];
