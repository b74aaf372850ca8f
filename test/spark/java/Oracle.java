import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;

/** Usage: Oracle programs.json answers.json. Runs each program on real Spark. */
public final class Oracle {
  static final ObjectMapper JSON = new ObjectMapper().disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

  public static void main(String[] args) throws Exception {
    Configurator.setRootLevel(Level.ERROR);
    SparkConf conf = new SparkConf()
        .setMaster("local[2]")
        .setAppName("oracle")
        .set("spark.log.level", "ERROR")
        .set("spark.shuffle.compress", "false")
        .set("spark.broadcast.compress", "false")
        // Otherwise coalesce would group partitions by where earlier jobs left their shuffle output.
        .set("spark.shuffle.reduceLocality.enabled", "false");
    try (JavaSparkContext sc = new JavaSparkContext(conf)) {
      Program[] programs = JSON.readValue(new File(args[0]), Program[].class);
      List<?> answers = Arrays.stream(programs).parallel().map(program -> answer(sc, program)).toList();
      JSON.writeValue(new File(args[1]), Map.of("version", sc.version(), "answers", answers));
    }
  }

  private static Map<String, Object> answer(JavaSparkContext sc, Program program) {
    try {
      JavaPairRDD<Object, Integer> rdd = Steps.load(sc, program.source());
      for (Program.Step step : program.steps()) rdd = Steps.apply(sc, rdd, step);
      return Map.of(
          "result", Values.toJson(Actions.run(sc, rdd, program.action())),
          "partitions", Values.toJson(rdd.glom().collect()),
          "partitioned", rdd.partitioner().isPresent());
    } catch (Exception failure) {
      throw new IllegalStateException("Spark failed on " + program, failure);
    }
  }
}
