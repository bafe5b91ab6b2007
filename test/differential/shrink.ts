import { checkPrograms } from './compare';
import type { Compiler } from './execute';
import { allStatements, without, type Program, type Statement } from './program';

/** Drops statements for as long as the program still shows a fault. Each round's candidates are compiled together. */
export function shrink(program: Program, compiler: Compiler): Program {
  const dropping = (dropped: Statement[]) => ({ ...program, body: without(program.body, dropped) });
  const fails = (candidates: Program[]) => checkPrograms(candidates, compiler).map(({ fault }) => fault !== undefined);
  const statements = allStatements(program.body);
  const stillFails = fails(statements.map((statement) => dropping([statement])));
  const needless = statements.filter((_, index) => stillFails[index]);
  if (!needless.length) return program;
  // Statements that are needless one by one may not be so together.
  const counts = [...new Set([1, 0.75, 0.5, 0.25, 0].map((share) => Math.max(1, Math.round(share * needless.length))))];
  const candidates = counts.map((count) => dropping(needless.slice(0, count)));
  return shrink(candidates[fails(candidates).indexOf(true)], compiler);
}
