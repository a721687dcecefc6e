import { xpath } from 'xmlwright/xpath';

export default {
  'the root that an XPath finds': {
    losses: 'trees',
    write: ({ bytes }, writer) => xpath`/*`.evaluate(bytes)[0].writeTo(writer),
  },
};
