// Asks for a permission in an Android manifest, unless the manifest has it. A named file is changed in place.
//
//   npx tsx examples/android-permission.ts [permission [AndroidManifest.xml]]
import { xml } from 'xmlwright';
import { type EditableDocument, editXML } from 'xmlwright/edit';
import { editXMLFile } from 'xmlwright/node';

const SAMPLE = `<?xml version="1.0" encoding="utf-8"?>
<manifest xmlns:android="http://schemas.android.com/apk/res/android">

    <uses-permission android:name="android.permission.INTERNET" /> <!-- For the feed. -->

    <application
        android:label="@string/app_name"
        android:theme="@style/AppTheme" />
</manifest>
`;

// With this, `android:` in a path means the namespace, and new content declares it if the file has not.
const options = { namespaces: { android: 'http://schemas.android.com/apk/res/android' } };
const [permission = 'android.permission.CAMERA', file] = process.argv.slice(2);

function addPermission({ root }: EditableDocument): void {
  if (root.find(['uses-permission[@android:name=$1]', permission])) return;
  const element = xml`<uses-permission android:name="${permission}"/>`;
  const last = root.findAll('uses-permission').at(-1);
  if (last) last.after(element);
  else root.prepend(element);
}

if (file) {
  console.log((await editXMLFile(file, addPermission, options)) ? `Added to ${file}` : `Already in ${file}`);
} else {
  const manifest = editXML(SAMPLE, options);
  addPermission(manifest);
  process.stdout.write(manifest.toBytes());
}
