package dev.millrace.compiler.internal.parser;

import dev.millrace.compiler.internal.type.FlinkTypes;
import dev.millrace.udfs.internal.type.DataType;
import dev.millrace.udfs.internal.type.TypeNames;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlTypeNameSpec;
import org.apache.calcite.sql.SqlWriter;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.util.Litmus;

/**
 * One of our types as the target of a CAST. Whether the result may be NULL is up to the operand.
 */
public final class DeclaredType extends SqlTypeNameSpec {
  private final DataType type;

  public DeclaredType(DataType type, SqlParserPos position) {
    super(new SqlIdentifier(TypeNames.summary(type), position), position);
    this.type = type.withNullable(false);
  }

  @Override
  public RelDataType deriveType(SqlValidator validator) {
    return FlinkTypes.toCalcite(type, validator.getTypeFactory());
  }

  @Override
  public void unparse(SqlWriter writer, int leftPrecedence, int rightPrecedence) {
    writer.literal(TypeNames.summary(type));
  }

  @Override
  public boolean equalsDeep(SqlTypeNameSpec other, Litmus litmus) {
    return litmus.check(
        other instanceof DeclaredType declared && declared.type.equals(type),
        "{} != {}",
        this,
        other);
  }
}
