/* Questions about sixteen values at once, without a branch. Each value has a rank, its place in an
 * order, or -1 if its lane is empty. */
#pragma once

#include <glib.h>

#define HG_INLINE static inline __attribute__((always_inline))

#define HG_LANES 16
/* No lane has rank 15, so this is no answer's value. */
#define HG_NO_LANE 0xffU

#if defined(__SSE2__) && !defined(HG_PLAIN_LANES)
#include <emmintrin.h>

static inline __m128i hg_lanes_at_least(const float *weights, __m128 least) {
  return _mm_packs_epi32(_mm_castps_si128(_mm_cmpge_ps(_mm_load_ps(weights), least)),
                         _mm_castps_si128(_mm_cmpge_ps(_mm_load_ps(weights + 4), least)));
}

static inline guint hg_lanes_first(const float *weights, const gint8 *ranks, float least,
                                   guint from_rank) {
  const __m128i lanes = _mm_setr_epi8(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  const __m128i order = _mm_load_si128((const __m128i *)(gconstpointer)ranks);
  const __m128i heavy = _mm_packs_epi16(hg_lanes_at_least(weights, _mm_set1_ps(least)),
                                        hg_lanes_at_least(weights + 8, _mm_set1_ps(least)));
  const __m128i wanted =
      _mm_and_si128(heavy, _mm_cmpgt_epi8(order, _mm_set1_epi8((char)(from_rank - 1))));
  __m128i answers = _mm_or_si128(_mm_slli_epi16(_mm_and_si128(order, wanted), 4), lanes);
  answers = _mm_or_si128(answers, _mm_cmpeq_epi8(wanted, _mm_setzero_si128()));
  answers = _mm_min_epu8(answers, _mm_srli_si128(answers, 8));
  answers = _mm_min_epu8(answers, _mm_srli_si128(answers, 4));
  answers = _mm_min_epu8(answers, _mm_srli_si128(answers, 2));
  answers = _mm_min_epu8(answers, _mm_srli_si128(answers, 1));
  return (guint)_mm_cvtsi128_si32(answers) & 0xffU;
}

static inline float hg_lanes_greatest(const float *weights) {
  __m128 most = _mm_max_ps(_mm_max_ps(_mm_load_ps(weights), _mm_load_ps(weights + 4)),
                           _mm_max_ps(_mm_load_ps(weights + 8), _mm_load_ps(weights + 12)));
  most = _mm_max_ps(most, _mm_movehl_ps(most, most));
  return _mm_cvtss_f32(_mm_max_ss(most, _mm_shuffle_ps(most, most, 1)));
}

static inline guint hg_lanes_with_rank(const gint8 *ranks, int rank) {
  const __m128i order = _mm_load_si128((const __m128i *)(gconstpointer)ranks);
  return (guint)__builtin_ctz(
      (guint)_mm_movemask_epi8(_mm_cmpeq_epi8(order, _mm_set1_epi8((char)rank))));
}

static inline __m128i hg_lanes_masked(const guint32 *values, __m128i mask) {
  const __m128i *fours = (const __m128i *)(gconstpointer)values;
  return _mm_add_epi32(_mm_and_si128(_mm_load_si128(fours), _mm_unpacklo_epi16(mask, mask)),
                       _mm_and_si128(_mm_load_si128(fours + 1), _mm_unpackhi_epi16(mask, mask)));
}

static inline guint32 hg_lanes_sum(const guint32 *values, const gint8 *ranks, guint from,
                                   guint to) {
  const __m128i order = _mm_load_si128((const __m128i *)(gconstpointer)ranks);
  const __m128i within = _mm_and_si128(_mm_cmpgt_epi8(order, _mm_set1_epi8((char)(from - 1))),
                                       _mm_cmplt_epi8(order, _mm_set1_epi8((char)to)));
  __m128i sum = _mm_add_epi32(hg_lanes_masked(values, _mm_unpacklo_epi8(within, within)),
                              hg_lanes_masked(values + 8, _mm_unpackhi_epi8(within, within)));
  sum = _mm_add_epi32(sum, _mm_srli_si128(sum, 8));
  return (guint32)_mm_cvtsi128_si32(_mm_add_epi32(sum, _mm_srli_si128(sum, 4)));
}

#else

/* Of the lanes from `from_rank` on that weigh at least `least`, the first, as rank * 16 + lane. */
static inline guint hg_lanes_first(const float *weights, const gint8 *ranks, float least,
                                   guint from_rank) {
  guint first = HG_NO_LANE;
  for (guint lane = 0; lane < HG_LANES; lane++) {
    if (weights[lane] >= least && ranks[lane] >= (int)from_rank)
      first = MIN(first, (guint)ranks[lane] * HG_LANES + lane);
  }
  return first;
}

static inline float hg_lanes_greatest(const float *weights) {
  float most = 0;
  for (guint lane = 0; lane < HG_LANES; lane++)
    most = MAX(most, weights[lane]);
  return most;
}

/* There must be such a lane. */
static inline guint hg_lanes_with_rank(const gint8 *ranks, int rank) {
  guint lane = 0;
  while (ranks[lane] != rank)
    lane++;
  return lane;
}

/* Over the ranks from `from` up to `to`. */
static inline guint32 hg_lanes_sum(const guint32 *values, const gint8 *ranks, guint from,
                                   guint to) {
  guint32 sum = 0;
  for (guint lane = 0; lane < HG_LANES; lane++)
    sum += values[lane] & -(guint32)((guint8)(ranks[lane] - (gint8)from) < (guint8)(to - from));
  return sum;
}

#endif

/* Compilers turn the rest into vector code by themselves. */

/* Adds `step` to the ranks from `from_rank` on, and gives one lane a new rank. */
static inline void hg_lanes_rerank(gint8 *ranks, gint8 from_rank, gint8 step, guint8 own_lane,
                                   gint8 own_rank) {
  static const guint8 lanes[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
  for (guint i = 0; i < HG_LANES; i++) {
    const gint8 shifted = (gint8)(ranks[i] + (-(ranks[i] >= from_rank) & step));
    const gint8 own = (gint8) - (lanes[i] == own_lane);
    ranks[i] = (gint8)((shifted & ~own) | (own_rank & own));
  }
}

/* Keys are under 2^63. */
static inline guint hg_lanes_count_up_to(const guint64 *keys, guint64 key) {
  guint64 greater = 0;
  for (guint lane = 0; lane < HG_LANES; lane++)
    greater += (key - keys[lane]) >> 63;
  return HG_LANES - (guint)greater;
}
