/* The inverse trigonometric functions. Each is the angle of some point. */

#include "wide.h"

/* atan of 0, 1/4, 2/4, 3/4 and 1. */
static const wide ANGLES[] = {
    {0, ZERO_EXPONENT, 0},
    {0xfadbafc96406eb15ull, -66, 0},
    {0xed63382b0dda7b45ull, -65, 0},
    {0xa4bc7d1934f70924ull, -64, 0},
    {0xc90fdaa22168c235ull, -64, 0},
};

/* For a slope from 0 to 1. Measured from the nearest known angle it is at most 1/8, where t - t^3/3 + ... is quick. */
static wide arc_tangent(wide slope) {
    int quarters = nearest_integer(scaled(slope, 2));
    wide known = scaled(from_integer(quarters), -2);
    wide t = divide(subtract(slope, known), add(ONE, multiply(slope, known)));
    return add(ANGLES[quarters], multiply(t, series(with_sign(multiply(t, t), SIGN_BIT), __inverse_odds, 1, 11)));
}

static wide angle_of(wide y, wide x) {
    wide up = with_sign(y, 0), across = with_sign(x, 0), angle;
    if (y.significand == 0) angle = ZERO;
    else if (subtract(across, up).sign) angle = subtract(HALF_PI, arc_tangent(divide(across, up)));
    else angle = arc_tangent(divide(up, across));
    return with_sign(x.sign ? subtract(scaled(HALF_PI, 1), angle) : angle, y.sign);
}

double atan2(double y, double x) {
    if (isunordered(x, y)) return FROM_BITS(NAN_BITS);
    return narrow(angle_of(widen(IS_FINITE(y) && !IS_FINITE(x) ? copysign(0, y) : y), widen(x)));
}

double atan(double x) {
    return IS_NAN(BITS(x)) ? x : narrow(angle_of(widen(x), ONE));
}

/* The other side of a right triangle whose hypotenuse is 1. */
static wide other_side(wide x) {
    return root(with_sign(multiply(subtract(ONE, x), add(ONE, x)), 0));
}

double asin(double x) {
    if (!(fabs(x) <= 1)) return IS_NAN(BITS(x)) ? x : __domain_error();
    return narrow(angle_of(widen(x), other_side(widen(x))));
}

double acos(double x) {
    if (!(fabs(x) <= 1)) return IS_NAN(BITS(x)) ? x : __domain_error();
    return narrow(angle_of(other_side(widen(x)), widen(x)));
}
