import { parseXML } from 'xmlwright';
import { compileSchematron } from 'xmlwright/schematron';
import { reporting, sch } from '../../schematron/support.js';
import { schema } from '../options.js';

const passing = compileSchematron(sch('<pattern><rule context="*"><assert test="count(/*) = 1"/></rule></pattern>'));
const counting = compileSchematron(sch(reporting('*', '<value-of select="local-name()"/>')));

export default {
  'a typed object under rules': {
    losses: 'typed objects',
    validates: true,
    give({ bytes }, { schema: _, ...options }) {
      const value = schema.parse(bytes, { rules: passing });
      // The rules must see each element of the object, whatever the options make of it.
      const seen = schema.check(value, { rules: counting, maxErrors: Infinity }).length;
      if (seen !== parseXML(bytes).findAll('//*').length) throw new Error(`The rules saw ${seen} elements`);
      const mayNotBeXML = ['auto', 'html', 'text'].includes(options.method);
      return schema.stringify(value, { ...options, rules: mayNotBeXML ? undefined : passing });
    },
  },
};
