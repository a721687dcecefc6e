import java.io.*;
import java.nio.file.*;
import java.util.concurrent.Callable;

/** Answers the same requests as worker.ts, for a contender on the JVM. */
class Sampling {
  static void answer(Callable<byte[]> run, int documents, Path resultPath) throws Exception {
    BufferedReader requests = new BufferedReader(new InputStreamReader(System.in));
    byte[] result = null;
    for (String request; (request = requests.readLine()) != null; ) {
      long start = System.nanoTime();
      int runs = 0;
      double elapsed;
      do {
        for (int document = 0; document < documents; document++) result = run.call();
        runs++;
        elapsed = (System.nanoTime() - start) / 1e6;
      } while (elapsed < Double.parseDouble(request));
      System.out.println(elapsed / runs);
    }
    if (result != null) Files.write(resultPath, result);
  }
}
