export type Real = f64;
