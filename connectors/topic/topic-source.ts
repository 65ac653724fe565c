import { z } from 'zod';
import { defineSource } from '../../schemas/define.js';
import { topicOption } from '../../schemas/options.js';

export const topicSource = defineSource({
  kind: 'topic',
  summary: 'Takes every record of a topic as a document, from its beginning.',
  options: z.strictObject({ name: topicOption.describe('The topic, as it is: the topic prefix is not added.') }),
  create: ({ name }) => ({ kind: 'topic', topic: name }),
});
