/*
 * The hot loops, for vectors of LANES doubles. addon.c includes this file once for each instruction set, with
 * NAME and TARGET set. The contracts are those of ../kernels.ts; ../bounds.ts has checked every address.
 */
#define vector NAME(vector)
typedef double vector __attribute__((vector_size(8 * LANES), aligned(8), may_alias));

/* Vectors in eight doubles: a window, a strip of a dense product, or a cell of a wide lane. */
#define PARTS (8 / LANES)
#define AT(pointer, k) (((vector *)(pointer))[k])
#define ZERO ((vector){0})
#define EACH(k, count) _Pragma("GCC unroll 16") for (int k = 0; k < (count); k++)
#define LOOP static TARGET __attribute__((noinline))
/* Inlined with constant sizes, so that its sums live in registers. */
#define TILE static inline TARGET __attribute__((always_inline))
#define BY_ROWS(rows, CALL) \
  switch (rows) { \
    case 1: CALL(1); break; \
    case 2: CALL(2); break; \
    case 3: CALL(3); break; \
    case 4: CALL(4); break; \
    case 5: CALL(5); break; \
    default: CALL(6); \
  }

/* Four columns from `c` on. The last group of a row steps back, since nothing may be read past a member's own array. */
#define FOUR_TAPS(row, c) \
  (taps[0] * *(Four *)(row + c) + taps[1] * *(Four *)(row + c + columns) + \
   (taps[2] * *(Four *)(row + c + 2 * columns) + taps[3] * *(Four *)(row + c + 3 * columns)))

TILE void NAME(gatherNode)(const int width, const double *restrict taps, const double *const *knots, long at,
                           long columns, double *restrict out, long stride) {
  for (long next = 0; next < columns; next += 4) {
    const long c = next + 4 <= columns ? next : columns - 4;
    if (width == 1) {
      const Four value = FOUR_TAPS(knots[0] + at, c);
      EACH(k, 4) out[(c + k) * stride] = value[k];
    } else
      EACH(half, 2) {
        Four v[4];
        EACH(m, 4) v[m] = FOUR_TAPS(knots[4 * half + m] + at, c);
        EACH(k, 4) *(Four *)(out + (c + k) * stride + 4 * half) = (Four){v[0][k], v[1][k], v[2][k], v[3][k]};
      }
  }
}

LOOP void NAME(gather)(const int32_t *entry, long count, long columns, long width, const double *stage,
                       const double *const *knots, double *gathered) {
  for (; count > 0; count--, entry += 5) {
    const double *taps = stage + entry[1];
    const int32_t *offsets = (const int32_t *)stage + entry[2];
    const long nodes = entry[3], stride = nodes * width;
    double *out = gathered + entry[4];
    for (long n = 0; n < nodes; n++, taps += 4, out += width) {
      const long at = (long)entry[0] + offsets[n];
      if (columns < 4)
        for (long k = 0; k < columns * width; k++) {
          const double *row = knots[k % width] + at + k / width;
          out[k / width * stride + k % width] = taps[0] * row[0] + taps[1] * row[columns] +
                                                (taps[2] * row[2 * columns] + taps[3] * row[3 * columns]);
        }
      else if (width == 1) NAME(gatherNode)(1, taps, knots, at, columns, out, stride);
      else NAME(gatherNode)(8, taps, knots, at, columns, out, stride);
    }
  }
}

LOOP void NAME(blend)(const int32_t *entry, long count, const int32_t *columns, long flavours, double floor,
                      const double *stage, const double *gathered, double *lane) {
  const vector least = ZERO + floor;
  for (; count > 0; count--, entry += 8) {
    const long length = entry[1], r0 = entry[4], r1 = entry[5], r2 = entry[6], r3 = entry[7];
    const double *taps = stage + entry[3];
    const double t0 = taps[0], t1 = taps[1], t2 = taps[2], t3 = taps[3];
    double *out = lane + entry[0];
    for (long f = 0; f < flavours; f++, out += length) {
      if (columns[f] < 0) {
        for (long n = 0; n < length; n += LANES) AT(out + n, 0) = ZERO;
        continue;
      }
      const double *at = gathered + (long)columns[f] * entry[2];
      for (long n = 0; n < length; n += LANES, at += LANES) {
        const vector value = t0 * AT(at + r0, 0) + t1 * AT(at + r1, 0) + (t2 * AT(at + r2, 0) + t3 * AT(at + r3, 0));
        const __typeof__(value < least) low = value < least;
        AT(out + n, 0) = (vector)((low & (__typeof__(low))least) | (~low & (__typeof__(low))value));
      }
    }
  }
}

TILE void NAME(combineTile)(const int size, const int32_t *entry, const double *constants, double *at) {
  vector sum[4 * PARTS];
  EACH(k, size) sum[k] = ZERO;
  for (long t = 0; t < entry[2]; t++) EACH(k, size) sum[k] += constants[t] * AT(at + entry[4 + t], k);
  EACH(k, size) AT(at + entry[0], k) = sum[k];
}

LOOP void NAME(combine)(const double *reals, const int32_t *entry, long count, double *lane) {
  for (; count > 0; count--, entry += 4 + entry[2]) {
    long n = 0;
    for (; n + 24 < entry[1]; n += 32) NAME(combineTile)(4 * PARTS, entry, reals + entry[3], lane + n);
    for (; n < entry[1]; n += 8) NAME(combineTile)(PARTS, entry, reals + entry[3], lane + n);
  }
}

/* `size` vectors of Σ_r a_r b_r. In a wide lane a_r is a cell, and in a narrow one a double. */
TILE void NAME(outerTile)(const int wide, const int size, const double *row, const double *column,
                          const int32_t *factors, long rank, double *out) {
  vector sum[6 * PARTS];
#define TERM(k) (wide ? (vector)AT(row + factors[0], k % PARTS) : (vector)(row[factors[0]] - ZERO)) * AT(column + factors[1], k)
  EACH(k, size) sum[k] = TERM(k);
  for (factors += 2; --rank > 0; factors += 2) EACH(k, size) sum[k] += TERM(k);
#undef TERM
  EACH(k, size) AT(out, k) = sum[k];
}

LOOP void NAME(outer)(const int32_t *strip, long count, const int32_t *factors, long rank, double *out, double *lane) {
  for (; count > 0; count--, out += strip[2], strip += 3) {
    const double *row = lane + strip[0], *column = lane + strip[1];
    long n = 0;
    for (; n + 8 < strip[2]; n += 16) NAME(outerTile)(0, 2 * PARTS, row, column + n, factors, rank, out + n);
    if (n < strip[2]) NAME(outerTile)(0, PARTS, row, column + n, factors, rank, out + n);
  }
}

LOOP void NAME(wideOuter)(const int32_t *strip, long count, const int32_t *factors, long rank, double *out,
                          double *lane) {
  for (; count > 0; count--, out += strip[2], strip += 3) {
    const double *row = lane + strip[0], *column = lane + strip[1];
    long n = 0;
    for (; n + 48 < strip[2]; n += 32) NAME(outerTile)(1, 4 * PARTS, row, column + n, factors, rank, out + n);
#define CALL(cells) NAME(outerTile)(1, cells * PARTS, row, column + n, factors, rank, out + n)
    BY_ROWS((strip[2] - n) / 8, CALL)
#undef CALL
  }
}

LOOP void NAME(dot)(const int32_t *row, long count, const int32_t *window, const double *weights, long skip,
                    double *lane) {
  for (; count > 0; count--, row += 3) {
    const int32_t *end = window + row[1];
    if (row[2] & skip) {
      weights += 8 * (end - window);
      window = end;
      continue;
    }
    vector sum[4][PARTS];
    EACH(u, 4) EACH(k, PARTS) sum[u][k] = ZERO;
    for (; end - window >= 4; window += 4, weights += 32) EACH(u, 4) {
        __builtin_prefetch(weights + AHEAD + 8 * u);
        EACH(k, PARTS) sum[u][k] += AT(weights + 8 * u, k) * AT(lane + window[u], k);
      }
    for (; window < end; window++, weights += 8) {
      __builtin_prefetch(weights + AHEAD);
      EACH(k, PARTS) sum[0][k] += AT(weights, k) * AT(lane + *window, k);
    }
    vector all = ZERO;
    EACH(k, PARTS) all += (sum[0][k] + sum[1][k]) + (sum[2][k] + sum[3][k]);
    double total = 0;
    EACH(k, LANES / 2) total += all[2 * k] + all[2 * k + 1];
    lane[row[0]] += total;
  }
}

TILE void NAME(panel)(const int rows, const int32_t *panel, const double *weights, const double *cell,
                      const double *factors, double *lane) {
  /* With fewer than eight sums the multipliers would wait for their own results, so two cells go side by side. */
  const int sets = rows * PARTS < 8 ? 2 : 1;
  vector sum[2][6][PARTS];
  EACH(u, sets) EACH(r, rows) EACH(k, PARTS) sum[u][r][k] = ZERO;
  long left = panel[2];
  for (; left >= sets; left -= sets, cell += 8 * sets, weights += rows * sets) {
    __builtin_prefetch(weights + AHEAD);
    EACH(u, sets) EACH(r, rows) EACH(k, PARTS) sum[u][r][k] += weights[u * rows + r] * AT(cell + 8 * u, k);
  }
  if (sets == 2) {
    if (left > 0) EACH(r, rows) EACH(k, PARTS) sum[0][r][k] += weights[r] * AT(cell, k);
    EACH(r, rows) EACH(k, PARTS) sum[0][r][k] += sum[1][r][k];
  }
  EACH(r, rows) {
    double *out = lane + panel[3 + 2 * r];
    const double *factor = factors + panel[4 + 2 * r];
    EACH(k, PARTS) AT(out, k) += sum[0][r][k] * AT(factor, k);
  }
}

LOOP void NAME(panels)(const int32_t *panel, long count, const double *cells, const double *factors,
                       const double *weights, double *lane) {
  for (; count > 0; count--) {
    const long rows = panel[0], length = panel[2];
#define CALL(rows) NAME(panel)(rows, panel, weights, cells + panel[1], factors, lane)
    BY_ROWS(rows, CALL)
#undef CALL
    weights += rows * length;
    panel += 3 + 2 * rows;
  }
}

LOOP void NAME(run)(double *reals, const int32_t *step, long count, long skip, double *lane) {
  const int32_t *integers = (const int32_t *)reals;
  for (; count > 0; count--, step += STEP_WORDS) {
    if (step[1] & skip) continue;
    const int32_t *list = integers + step[2];
    switch (step[0]) {
      case COMBINE: NAME(combine)(reals, list, step[3], lane); break;
      case OUTER: NAME(outer)(list, step[3], integers + step[4], step[5], lane + step[6], lane); break;
      case DOT: NAME(dot)(list, step[3], integers + step[4], reals + step[6], skip, lane); break;
      case WIDE_OUTER: NAME(wideOuter)(list, step[3], integers + step[4], step[5], lane + step[6], lane); break;
      case PANELS: NAME(panels)(list, step[3], lane + step[4], lane + step[5], reals + step[6], lane); break;
    }
  }
}

TILE void NAME(productTile)(const int rows, const int size, const Product *p, long row, long column, long start) {
  vector sum[6][4 * PARTS];
  EACH(r, rows) EACH(k, size) sum[r][k] = ZERO;
  const long aStride = p->aStride, bStride = p->bStride;
  const double *a = p->a + row * aStride, *b = p->b + start * bStride + column;
  for (long n = start, depth = p->depth; n < depth; n++, b += bStride)
    EACH(r, rows) EACH(k, size) sum[r][k] += a[r * aStride + n] * AT(b, k);
  const double scale = p->scale;
  double *out = p->out + row * p->outStride + column;
  const long outStride = p->outStride;
  if (p->keep) EACH(r, rows) EACH(k, size) AT(out + r * outStride, k) += scale * sum[r][k];
  else EACH(r, rows) EACH(k, size) AT(out + r * outStride, k) = scale * sum[r][k];
}

LOOP void NAME(multiply)(const Product *p) {
  long column = 0;
  if (!p->starts && p->rows == 1)
    for (; column + 24 < p->columns; column += 32) NAME(productTile)(1, 4 * PARTS, p, 0, column, 0);
  for (; column < p->columns; column += 8) {
    const long start = p->starts ? p->starts[column / 8] : 0;
    /* One register holds a strip here, which leaves room for two. */
    const int both = LANES == 8 && column + 8 < p->columns && (!p->starts || p->starts[column / 8 + 1] == start);
    for (long row = 0, rows; row < p->rows; row += rows) {
      const long left = p->rows - row;
      rows = left <= 6 ? left : left < 10 ? 4 : 6;
#define CALL(rows) \
  both ? NAME(productTile)(rows, 2, p, row, column, start) : NAME(productTile)(rows, PARTS, p, row, column, start)
      BY_ROWS(rows, CALL)
#undef CALL
    }
    column += 8 * both;
  }
}

/* Writes the barycentric terms of a rule, and returns their sum. */
TILE double NAME(terms)(const double *rule, long count, double at, double *out) {
  const long padded = count + (count & 1);
  Two sum = {0};
  for (long k = 0; k < padded; k += 2) {
    const Two term = *(Two *)(rule + padded + k) / (at - *(Two *)(rule + k) + 1e-60);
    *(Two *)(out + k) = term;
    sum += term;
  }
  return sum[0] + sum[1];
}

LOOP void NAME(barycentric)(const double *innerRule, long count, double inner, const double *outerRule, double outer,
                            const double *values, long pairs, double *out) {
  double *outerTerms = out + 2 * pairs, *innerTerms = outerTerms + 8;
  const double norm = 1 / (NAME(terms)(innerRule, count, inner, innerTerms) * NAME(terms)(outerRule, 8, outer, outerTerms));
  vector weights[2 * PARTS];
  EACH(k, 2 * PARTS) EACH(n, LANES) weights[k][n] = outerTerms[(k * LANES + n) / 2];
  for (; pairs > 0; pairs--, out += 2) {
    vector sum[2][2 * PARTS], all = ZERO;
    EACH(u, 2) EACH(k, 2 * PARTS) sum[u][k] = ZERO;
    long n = 0;
    for (; n + 2 <= count; n += 2, values += 32)
      EACH(u, 2) EACH(k, 2 * PARTS) sum[u][k] += innerTerms[n + u] * AT(values + 16 * u, k);
    for (; n < count; n++, values += 16) EACH(k, 2 * PARTS) sum[0][k] += innerTerms[n] * AT(values, k);
    EACH(k, 2 * PARTS) all += weights[k] * (sum[0][k] + sum[1][k]);
    Two pair = {all[0], all[1]};
    EACH(k, LANES / 2 - 1) pair += (Two){all[2 * k + 2], all[2 * k + 3]};
    *(Two *)out = norm * pair;
  }
}

/* Multiply-adds that touch no memory: 96 x `rounds` of them. */
LOOP double NAME(spin)(long rounds, double factor) {
  vector sum[12];
  EACH(k, 12) sum[k] = ZERO + (double)k;
  for (long n = 0; n < rounds * PARTS; n++) EACH(k, 12) sum[k] = sum[k] * factor + factor;
  EACH(k, 11) sum[11] += sum[k];
  return sum[11][0];
}

LOOP double NAME(stream)(const double *values, long count) {
  vector sum[4 * PARTS];
  EACH(k, 4 * PARTS) sum[k] = ZERO;
  for (; count >= 32; count -= 32, values += 32) {
    EACH(u, 4) __builtin_prefetch(values + AHEAD + 8 * u);
    EACH(k, 4 * PARTS) sum[k] += AT(values, k);
  }
  double total = 0;
  EACH(k, 4 * PARTS) EACH(n, LANES) total += sum[k][n];
  return total;
}

static TARGET void NAME(call)(double *reals, double *a, const double *const *outside) {
  const int32_t *integers = (const int32_t *)reals;
#define N(k) ((long)a[k])
  switch (N(0)) {
    case CALL_GATHER:
      NAME(gather)(integers + N(1), N(2), N(3), N(4), reals + N(5), outside, reals + N(6));
      break;
    case CALL_BLEND:
      NAME(blend)(integers + N(1), N(2), integers + N(3), N(4), a[5], reals + N(6), reals + N(7), reals + N(8));
      break;
    case CALL_RUN: NAME(run)(reals, integers + N(1), N(2), N(3), reals + N(4)); break;
    case CALL_MULTIPLY:
      NAME(multiply)(&(Product){reals + N(1), N(2), reals + N(3), N(4), reals + N(5), N(6), N(7), N(8), N(9),
                                N(10) < 0 ? NULL : integers + N(10), a[11], N(12)});
      break;
    case CALL_BARYCENTRIC: NAME(barycentric)(reals + N(1), N(2), a[3], reals + N(4), a[5], reals + N(6), N(7), reals + N(8)); break;
    case CALL_SPIN: a[0] = NAME(spin)(N(1), a[2]); break;
    case CALL_STREAM: a[0] = NAME(stream)(reals + N(1), N(2)); break;
  }
#undef N
}

#undef vector
#undef LANES
#undef NAME
#undef TARGET
