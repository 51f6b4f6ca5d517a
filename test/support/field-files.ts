// Small files in the layouts of instruments, written from their makers' descriptions.
import { buildSegy } from './segy-builder.ts';

export const CMD_EXPORT = [
  'Latitude\tLongitude\tAltitude\tTime\tCond.1 [mS/m]\tInph.1 [ppt]\tCond.2 [mS/m]\tInph.2 [ppt]\tCond.3 [mS/m]\tInph.3 [ppt]\tInv.Cond.1[mS/m]\tNote',
  '4830.0000S\t00215.0000W\t20\t10:00:01.5\t11\t1.1\t12\t1.2\t13\t1.3\t99',
  '4830.0010S\t00215.0000W\t21\t10:00:02.0\t21\t2.1\t22\t2.2\t23\t2.3\t99\tfence 2',
  '4830.0020S\t00215.0000W\t22\t10:00:02.5\t31\t3.1\t32\t3.2\t33\t3.3\t99',
].join('\r\n');

export const AIRBORNE_EXPORT = `/FREQUENCY
/ 400.0 5000.0
/COILGEOMETRY
/ 1.00 4.00
/COILSEPERATION
/ 8.0 9.0
/DUMMY
/ -999.99
Line 1.1
/ X Y H_LASER REAL_1 QUAD_1 REAL_2 QUAD_2
500 100 30.5 1000 900 4000 800
504 103 31.5 -999.99 910 4100 810
Tie 7
508 106 32.5 1020 * 4200 820
/EOFIL`;

export const WRAPPED_LOG = `# A comment
~VERSION INFORMATION
 VERS.  1.2: CWLS
 WRAP.  YES: several lines a step
~WELL
 NULL. -9999 : nothing
~CURVE
 DEPT.FT : depth
 GR  .GAPI : gamma
 DTCO.US/F : 1 compressional
 DTSM.US/F : 2 shear
 RHOZ.K/M3 :
~A DEPT GR DTCO DTSM RHOZ
 1000
 50 100
 200 2300
 1001
 60 -9999
 190 2310
 1002
 60 101.6 90 2320`;

export const OFFSETS =
  'site lon lat E(mm) N(mm) U(mm) sigE sigN sigU\nAB12 10.5 45.25 12 -30 4 1 2 5\nCD34 10.75 45.5 -8 20 -1 1 2 6\n';

/** A Ricker wavelet of 25 Hz on each trace, at a time and with an amplitude that follow the cell. */
export function angleStack(amplitudeAt, timeAt, header = {}) {
  const traces = [10, 12].flatMap((inline) =>
    [5, 6, 7].map((crossline) => ({
      header: { 189: inline, 193: crossline, 109: 400, ...header },
      values: Array.from({ length: 60 }, (_, at) => {
        const square = (Math.PI * 25 * (0.4 + 0.004 * at - timeAt(inline, crossline))) ** 2;
        return amplitudeAt(inline, crossline) * (1 - 2 * square) * Math.exp(-square);
      }),
    })),
  );
  return buildSegy(traces.toReversed());
}
