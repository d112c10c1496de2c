/**
 * Prints a query's result as a table, a changelog, JSON or CSV. Uses rows, types and the service's
 * JSON for rows.
 */
package dev.millrace.deployer.internal.output;
