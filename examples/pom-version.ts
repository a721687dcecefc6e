// Sets the project's own version in a Maven POM, and leaves every other byte as it was.
//
//   npx tsx examples/pom-version.ts [version [pom.xml]] > new-pom.xml
import { readFile } from 'node:fs/promises';
import { editXML } from 'xmlwright/edit';

const SAMPLE = `<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>org.example</groupId><artifactId>base</artifactId><version>1.0</version><relativePath /></parent>
  <artifactId>shop</artifactId>
  <version>1.0</version> <!-- Set by the release job. -->
</project>
`;

const [version = '1.1', file] = process.argv.slice(2);
const pom = editXML(file ? await readFile(file) : SAMPLE);

// The path starts above the root, so it passes over the versions of the parent and the dependencies.
const own = pom.find('/project/version');
if (!own) throw new Error('The project has no version of its own');
own.setText(version);
process.stdout.write(pom.toBytes());
