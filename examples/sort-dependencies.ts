// Sorts the dependencies of a Maven POM by group and artifact. Each keeps its comments and its bytes.
//
//   npx tsx examples/sort-dependencies.ts [pom.xml] > sorted-pom.xml
import { readFile } from 'node:fs/promises';
import { type EditableElement, editXML } from 'xmlwright/edit';

const SAMPLE = `<project xmlns="http://maven.apache.org/POM/4.0.0">
  <dependencies>
    <!-- Pinned: 2.1 drops the old log format. -->
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
      <version>2.0.9</version>
    </dependency>
    <dependency>
      <groupId>com.google.guava</groupId>
      <artifactId>guava</artifactId>
    </dependency> <!-- Its version is the parent's. -->
  </dependencies>
</project>
`;

const [file] = process.argv.slice(2);
const pom = editXML(file ? await readFile(file) : SAMPLE);

const by = (path: string, a: EditableElement, b: EditableElement): number =>
  a.get(path).text.localeCompare(b.get(path).text, 'en');

// A relative path matches at any depth, so this also finds the lists of plugins, profiles and dependencyManagement.
for (const list of pom.findAll('dependencies')) {
  list.sortChildren((a, b) => by('groupId', a, b) || by('artifactId', a, b));
}
process.stdout.write(pom.toBytes());
