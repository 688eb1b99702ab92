import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;

/** Makes the calls in a folder's calls.txt, each a line like `Class.method 1 2`, and says how they end. */
class Oracle {
    public static void main(String[] arguments) throws Exception {
        Path folder = Path.of(arguments[0]);
        URL[] path = {folder.toUri().toURL()};
        ClassLoader loader = new URLClassLoader(path);
        StringBuilder endings = new StringBuilder();
        for (String call : Files.readAllLines(folder.resolve("calls.txt"))) {
            String[] words = call.split("[. ]");
            Class<?> owner = loader.loadClass(words[0]);
            endings.append(ending(owner, words)).append('\n');
            // Each run of the machine starts with no class initialised.
            if (owner.getDeclaredFields().length > 0) loader = new URLClassLoader(path);
        }
        System.out.print(endings);
    }

    static String ending(Class<?> owner, String[] words) throws Exception {
        Method method = owner.getDeclaredMethod(words[1], int.class, int.class);
        method.setAccessible(true);
        try {
            Object result = method.invoke(null, Integer.valueOf(words[2]), Integer.valueOf(words[3]));
            if (result instanceof Boolean) return (Boolean) result ? "1" : "0";
            if (result instanceof Character) return "" + (int) (Character) result;
            if (!(result instanceof Float || result instanceof Double)) return "" + result;
            return "bits " + Double.doubleToLongBits(((Number) result).doubleValue());
        } catch (InvocationTargetException thrown) {
            return "threw " + thrown.getCause().getClass().getName();
        }
    }
}
