/** Past this the quantile moves by less than 1.3e-5 of itself. */
const MAX_DEGREES = 100_000;

/** P(|T| ≤ √ν·tan θ) with ν degrees of freedom: Abramowitz and Stegun, 26.7.3 and 26.7.4. */
function centralProbability(theta: number, degrees: number): number {
  const [sine, cosine] = [Math.sin(theta), Math.cos(theta)];
  const odd = degrees % 2;
  let [sum, term] = [0, odd ? cosine : 1];
  for (let power = odd; power <= degrees - 2; power += 2) {
    sum += term;
    term *= (cosine * cosine * (power + 1)) / (power + 2);
  }
  return odd ? (2 / Math.PI) * (theta + sine * sum) : sine * sum;
}

/** The t with P(|T| ≤ t) = 0.95 under Student's distribution. */
export function studentT95(degreesOfFreedom: number): number {
  const degrees = Math.min(degreesOfFreedom, MAX_DEGREES);
  let [low, high] = [0, Math.PI / 2];
  for (let step = 0; step < 52; step++) {
    const middle = (low + high) / 2;
    if (centralProbability(middle, degrees) < 0.95) low = middle;
    else high = middle;
  }
  return Math.sqrt(degrees) * Math.tan(low);
}
