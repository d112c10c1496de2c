package dev.millrace.compiler.internal.parser;

import dev.millrace.compiler.internal.error.Span;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A statement that changes the catalog. */
public sealed interface Definition extends Statement {
  /**
   * Which object hides which: a later constant hides an earlier one. Only a permanent one is kept
   * by a lasting catalog.
   */
  enum Lifetime {
    PERMANENT,
    TEMPORARY,
    /** A function that belongs to no database, and hides a built-in one. */
    SYSTEM
  }

  /** What to do about an object of the same name. */
  enum OnConflict {
    FAIL,
    /** {@code IF NOT EXISTS}. */
    KEEP,
    /** {@code OR REPLACE}. */
    REPLACE,
    /** {@code ALTER} and {@code REPLACE}: it is an error if there is none. */
    MUST_REPLACE,
    /** {@code ALTER ... IF EXISTS}: nothing happens if there is none. */
    ONLY_REPLACE
  }

  /** A statement that gives a name to a table, view or function. */
  sealed interface Creation extends Definition {
    QualifiedName name();

    Lifetime lifetime();

    OnConflict conflict();
  }

  /**
   * {@code CREATE TABLE}.
   *
   * @param columnOrder the names in {@code CREATE TABLE t (b, a) AS query}
   */
  record CreateTable(
      QualifiedName name,
      Lifetime lifetime,
      OnConflict conflict,
      List<TableElement> elements,
      List<Name> columnOrder,
      @Nullable String comment,
      List<Name> partitionKeys,
      List<Option> options,
      @Nullable LikeClause like,
      @Nullable SqlFragment query,
      Span span)
      implements Creation {}

  /** {@code CREATE VIEW} and {@code ALTER VIEW ... AS}. */
  record CreateView(
      QualifiedName name,
      Lifetime lifetime,
      OnConflict conflict,
      List<Name> columns,
      @Nullable String comment,
      SqlFragment query,
      Span span)
      implements Creation {}

  /** {@code CREATE FUNCTION} and {@code ALTER FUNCTION}. */
  record CreateFunction(
      QualifiedName name,
      Lifetime lifetime,
      OnConflict conflict,
      Name className,
      @Nullable Name language,
      List<Name> jars,
      Span span)
      implements Creation {}

  /** {@code CREATE TEMPORAL FUNCTION name ON table (TIME time, KEY key)}. */
  record CreateTemporalFunction(
      QualifiedName name,
      Lifetime lifetime,
      OnConflict conflict,
      QualifiedName table,
      Name time,
      List<Name> key,
      Span span)
      implements Creation {}

  /** {@code CREATE DATABASE} and {@code CREATE CATALOG}. */
  record CreateSpace(
      ObjectKind kind, QualifiedName name, OnConflict conflict, List<Option> options, Span span)
      implements Definition {}

  /** {@code ALTER TABLE}, apart from a new name. */
  record AlterTable(QualifiedName name, boolean ifExists, List<TableChange> changes, Span span)
      implements Definition {}

  /** {@code ALTER DATABASE ... SET}. A database's properties have no effect, so none is kept. */
  record AlterDatabase(QualifiedName name, Span span) implements Definition {}

  /** {@code ALTER TABLE | VIEW ... RENAME TO}. */
  record Rename(
      ObjectKind kind, QualifiedName name, boolean ifExists, QualifiedName newName, Span span)
      implements Definition {}

  /** {@code DROP}. */
  record Drop(
      ObjectKind kind,
      QualifiedName name,
      Lifetime lifetime,
      boolean ifExists,
      boolean cascade,
      Span span)
      implements Definition {}

  /** {@code USE} and {@code USE CATALOG}. */
  record Use(ObjectKind kind, QualifiedName name, Span span) implements Definition {}

  /** {@code ADD JAR}. */
  record AddJar(Name path) implements Definition {
    @Override
    public Span span() {
      return path.span();
    }
  }
}
