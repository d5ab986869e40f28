// The worked examples of the papers, as .examples text.

/** Burkett and Klein's, with stand-in words. */
export const FIGURE_1 = `(S (NP (DT The) (JJ first) (NN step)) (VP (VBZ is) (S (VP (TO to) (VP (VB select) (NP (NN team) (NNS members)))))))
=> 第一 步 是 挑选 队员
@ 1-0 2-1 3-2 4-3 5-3 6-4 7-4
`;

/** Liu, Liu and Lin's. */
export const FIGURE_3 = `(IP (NP (NR 布什) (NN 总统)) (VP (VV 发表) (NN 演讲)))
=> President Bush made a speech
@ 0-1 1-0 2-2 3-4
`;
