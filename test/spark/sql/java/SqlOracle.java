import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.util.*;
import org.apache.spark.sql.*;
import scala.jdk.javaapi.CollectionConverters;

/** Arguments: the questions as JSON, and the file for Spark's answers. */
public final class SqlOracle {
  public static void main(String[] args) throws Exception {
    ObjectMapper json = new ObjectMapper();
    JsonNode order = json.readTree(new File(args[0]));
    SparkSession spark = SparkSession.builder().master("local[1]")
        .config("spark.log.level", "OFF")
        .config("spark.sql.shuffle.partitions", "1")
        .config("spark.sql.datetime.java8API.enabled", "true")
        // These three only spare each small query the time of planning and compiling for a large one.
        .config("spark.sql.adaptive.enabled", "false")
        .config("spark.sql.codegen.wholeStage", "false")
        .config("spark.sql.codegen.factoryMode", "NO_CODEGEN")
        .getOrCreate();
    for (JsonNode view : order.get("views")) spark.sql(view.get(1).asText()).createOrReplaceTempView(view.get(0).asText());
    List<Object> answers = new ArrayList<>();
    for (JsonNode question : order.get("questions")) {
      try {
        answers.add(answer(spark, question));
      } catch (Exception | AssertionError error) {
        String message = String.valueOf(error.getMessage());
        answers.add(Map.of("error", message.startsWith("[") ? message.substring(1, message.indexOf(']')) : error.getClass().getSimpleName()));
      }
    }
    json.writeValue(new File(args[1]), Map.of("version", spark.version(), "answers", answers));
    spark.stop();
  }

  private static Object answer(SparkSession spark, JsonNode question) {
    spark.conf().set("spark.sql.session.timeZone", question.get("zone").asText());
    JsonNode file = question.get("file");
    if (file != null) {
      DataFrameReader reader = spark.read().format(file.get("format").asText());
      file.get("options").fields().forEachRemaining(option -> reader.option(option.getKey(), option.getValue().asText()));
      if (file.has("schema")) reader.schema(file.get("schema").asText());
      reader.load(question.get("path").asText()).createOrReplaceTempView("file");
    }
    Dataset<Row> result = spark.sql(question.get("sql").asText());
    JsonNode saving = question.get("saveAs");
    if (saving != null) {
      DataFrameWriter<Row> writer = result.coalesce(1).write().format(saving.get("format").asText());
      saving.get("options").fields().forEachRemaining(option -> writer.option(option.getKey(), option.getValue().asText()));
      writer.save(question.get("path").asText());
      result = spark.read().text(question.get("path").asText());
    }
    Map<String, Object> answer = new LinkedHashMap<>();
    if (question.has("show")) {
      String text = ((org.apache.spark.sql.classic.Dataset<Row>) result).showString(3, question.get("show").asInt(), false);
      return Map.of("columns", List.of(), "types", List.of(), "rows", List.of(List.of(text.stripTrailing())));
    }
    answer.put("columns", result.columns());
    answer.put("types", Arrays.stream(result.schema().fields()).map(field -> field.dataType().catalogString()).toList());
    answer.put("rows", plain(result.collectAsList()));
    return answer;
  }

  private static Object plain(Object value) {
    if (value == null || value instanceof String || value instanceof Boolean) return value;
    if (value instanceof Long whole) return Math.abs((double) whole) < 0x1p53 ? whole : whole.toString();
    if (value instanceof java.math.BigDecimal decimal) {
      return decimal.scale() == 0 && Math.abs(decimal.doubleValue()) >= 0x1p53 ? decimal.toString() : decimal.doubleValue();
    }
    if (value instanceof Float single) return single.doubleValue();
    if (value instanceof Number) return value;
    if (value instanceof java.time.Instant instant) return instant.toEpochMilli();
    if (value instanceof Row row) return plain(row.toSeq());
    if (value instanceof scala.Tuple2<?, ?> entry) return Arrays.asList(plain(entry._1()), plain(entry._2()));
    if (value instanceof scala.collection.Iterable<?> items) return plain(CollectionConverters.asJava(items));
    if (!(value instanceof Iterable<?> items)) return value.toString();
    List<Object> list = new ArrayList<>();
    for (Object item : items) list.add(plain(item));
    return list;
  }
}
