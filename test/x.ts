import { sizeAndRatio } from '../solver/imaging/bayes/chains.ts';
import { modeOf } from '../solver/imaging/bayes/marginal.ts';
import { PeriodicModel, lCurveOf } from '../solver/imaging/bayes/periodic.ts';
import { startRichardsonLucy } from '../solver/imaging/deblur/iterations.ts';
import { observe } from '../solver/imaging/deblur/observation.ts';
import { greyPlane } from '../solver/imaging/plane.ts';
import { seededRandom } from '../solver/numerics/random.ts';
import { sharedImage, sharedPlane } from './support/models.ts';
const image=await sharedPlane('bench/camera_levin1_blurred.npy'), psf=greyPlane(await sharedImage('bench/camera_levin1_psf.npy','psf'));
const t=(n,f,k=20)=>{let b=1e9;for(let i=0;i<k;i++){const a=performance.now();f();b=Math.min(b,performance.now()-a)};console.log(n,b.toFixed(3))};
const o=observe(image, { psf, boundary: 'unknown', noise: { floor: 1e-4, gain: 0, deviation: 0.01 } });
const l=startRichardsonLucy(o); t('rl',l.iterate,1000); const w=l.image.slice(); t('blur',()=>o.blur.apply(l.image,w),100); console.log(o.blur.rows)
const prior={shape:1,rate:1e-9},r=seededRandom(1); let m,at;
t('model',()=>m=new PeriodicModel(image,psf)); t('mode',()=>at=modeOf(m,prior,0.01)); t('chain',()=>{for(let s=0,c=sizeAndRatio(m,prior,at,false);s<32;s++)at=c(at,r)}); t('draw',()=>m.draw(at,r)); t('terms',()=>m.termsAt(0.01)); t('norms',()=>m.normsAt(0.01));
