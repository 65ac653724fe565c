import { z } from 'zod';
import { defineSink } from '../../schemas/define.js';
import { topicOption } from '../../schemas/options.js';

export const topicSink = defineSink({
  kind: 'topic',
  summary: 'Publishes each output to a topic, with its key and its id.',
  options: z.strictObject({ name: topicOption.describe('The topic, as it is: the topic prefix is not added.') }),
  create: ({ name }) => ({ target: { topic: name }, write: (outputs, outlet) => outlet.publish(name, outputs) }),
});
