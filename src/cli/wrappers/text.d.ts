// The build inlines these files as text.
declare module '*.m' {
  const text: string;
  export default text;
}
declare module '*.py' {
  const text: string;
  export default text;
}
