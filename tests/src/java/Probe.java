package probe;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;

/** Measures the calls in a folder's calls.txt, each a line like `package method shape length n`. */
public class Probe {
    /** A run with more ticks than this is cut off. */
    static final int MOST = 150;
    static int ticks, depth;

    /** The analyser is told that this does nothing. */
    public static void tick() {
        long frames = StackWalker.getInstance()
            .walk(all -> all.takeWhile(it -> !it.getMethodName().equals("measure")).count());
        depth = Math.max(depth, (int) frames);
        if (++ticks > MOST) throw new StackOverflowError();
    }

    /** Prints the ticks and the depth of a first call, and of a second, whose classes are initialised. */
    public static void main(String[] arguments) throws Exception {
        Path folder = Path.of(arguments[0]);
        URL[] path = {folder.resolve("classes").toUri().toURL()};
        StringBuilder lines = new StringBuilder();
        for (String call : Files.readAllLines(folder.resolve("calls.txt"))) {
            String[] words = call.split(" ");
            ClassLoader loader = new URLClassLoader(path);
            lines.append(measure(loader, words) + " " + measure(loader, words) + "\n");
        }
        System.out.print(lines);
    }

    static String measure(ClassLoader loader, String[] words) throws Exception {
        Method make = loader.loadClass(words[0] + ".LibDriver").getDeclaredMethod("arguments", int.class, int.class, int.class);
        make.setAccessible(true);
        ticks = Integer.MIN_VALUE;
        Object[] given = (Object[]) make.invoke(null, Integer.valueOf(words[2]), Integer.valueOf(words[3]), Integer.valueOf(words[4]));
        for (Method method : Class.forName(words[0] + ".Main", true, loader).getDeclaredMethods()) {
            if (!method.getName().equals(words[1])) continue;
            method.setAccessible(true);
            ticks = depth = 0;
            try {
                method.invoke(null, given);
            } catch (InvocationTargetException thrown) {
                // A bound also holds for a run that throws.
            }
        }
        return ticks + " " + depth;
    }
}
